add_languages('cpp', native: false)
assert(has_held, 'The tests cover kea-civic-held too, so they need -Dheld=enabled')
gtest = declare_dependency(
  dependencies: [dependency('gtest', include_type: 'system'),
                 dependency('gmock', include_type: 'system')],
  # GCC takes joined files for headers, where a fixture in an unnamed namespace would be a slip.
  compile_args: meson.get_compiler('cpp').get_supported_arguments('-Wno-subobject-linkage'))
json = dependency('nlohmann_json', include_type: 'system')

# Kea itself is not instrumented, so it needs the sanitizer's runtime loaded first.
preload = ''
sanitizer_first = shared_library('sanitizer_first', 'support/sanitizer_first.c',
                                 link_args: '-Wl,-z,initfirst', override_options: 'unity=off')
if get_option('b_sanitize').contains('address')
  runtime = run_command(cc.cmd_array(), '-print-file-name=libasan.so', check: true).stdout().strip()
  # The C++ runtime has to be there already when the sanitizer looks for what to intercept.
  preload = ' '.join([runtime, sanitizer_first.full_path(), 'libstdc++.so.6'])
endif
still_time = shared_library('still_time', 'support/still_time.c',
                            override_options: ['unity=off', 'b_sanitize=none'])
failing_malloc = shared_library('failing_malloc', 'support/failing_malloc.c',
                                override_options: ['unity=off', 'b_sanitize=none', 'b_lto=false'])
places = configuration_data()
places.set_quoted('SOURCE_DIR', meson.project_source_root())
places.set_quoted('BUILD_DIR', meson.project_build_root())
places.set_quoted('ASAN_PRELOAD', preload)
places.set_quoted('KEA_VERSION', kea_version)
places.set_quoted('KEA_HOOKS_DIR', kea_version == '' ? '' : kea_library_dir / 'kea/hooks')
configure_file(output: 'places.h', configuration: places)

quick = ['optimization=0', 'debug=false', 'b_lto=false']
support = declare_dependency(
  include_directories: root,
  dependencies: [json, threads],
  link_with: static_library(
    'support',
    'support/browser.cc', 'support/dhcp.cc', 'support/held.cc', 'support/kea.cc',
    'support/network.cc', 'support/process.cc', 'support/sql.cc', 'support/trunk.cc',
    'support/workbook.cc',
    include_directories: root, dependencies: json, override_options: quick))
test_main = static_library('test_main', 'support/main.cc', 'support/workspace.cc',
                           dependencies: [support, gtest], override_options: quick)

simulation = static_library('simulation', 'simulation/site.cc', 'simulation/month.cc',
                            dependencies: [watch, support], override_options: quick)

unit_tests = executable(
  'unit_tests',
  'unit/base/input_test.cc',
  'unit/base/recent_test.cc',
  'unit/base/times_test.cc',
  'unit/civic/payload_test.cc',
  'unit/civic/position_test.cc',
  'unit/civic/round_trip_test.cc',
  'unit/civic/rules/address_check_test.cc',
  'unit/civic/rules/austria_test.cc',
  'unit/civic/rules/inheritance_check_test.cc',
  'unit/civic/xml/xml_test.cc',
  'unit/cli/campus_test.cc',
  'unit/cli/command_line_test.cc',
  'unit/cli/inputs_test.cc',
  'unit/cli/lldp_test.cc',
  'unit/cli/misreading_test.cc',
  'unit/cli/released_test.cc',
  'unit/cli/report_test.cc',
  'unit/config/format_test.cc',
  'unit/sheet/cabling_test.cc',
  'unit/sheet/closets_test.cc',
  'unit/sheet/netbox_test.cc',
  'unit/sheet/world_test.cc',
  'unit/sheet/patching_test.cc',
  'unit/sheet/limits_test.cc',
  'unit/sheet/mapping_test.cc',
  'unit/sheet/row_check_test.cc',
  'unit/sheet/sheet_test.cc',
  'unit/sheet/silent_slips_test.cc',
  'unit/sheet/xlsx/peer_test.cc',
  'unit/sheet/xlsx/workbook_test.cc',
  'unit/db/audit/audit_test.cc',
  'unit/db/edit/change_check_test.cc',
  'unit/db/edit/describe_test.cc',
  'unit/db/edit/history_test.cc',
  'unit/db/edit/import_test.cc',
  'unit/db/edit/publish_test.cc',
  'unit/db/edit/slips_test.cc',
  'unit/db/standing_test.cc',
  'unit/db/store_test.cc',
  'unit/db/where_test.cc',
  'unit/held/limits_test.cc',
  'unit/match/attachment_test.cc',
  'unit/match/keeper_test.cc',
  'unit/match/note_test.cc',
  'unit/match/ranks_test.cc',
  'unit/watch/month_test.cc',
  link_with: [test_main, simulation], dependencies: [watch, held_parts, support, gtest],
  override_options: quick)
test('unit', unit_tests, depends: [cli, failing_malloc, still_time], timeout: 900)

# Apart, so that ThreadSanitizer can run them without building the rest.
thread_tests = executable(
  'thread_tests', 'unit/match/threads_test.cc',
  link_with: test_main, dependencies: [match_core, support, gtest], override_options: quick)
test('threads', thread_tests, depends: cli, timeout: 900)

if kea_version != ''
  wire_tests = executable(
    'wire_tests',
    'wire/call_server_test.cc',
    'wire/kamailio_test.cc', 'wire/asterisk_test.cc',
    'wire/classes_test.cc',
    'wire/clients_test.cc',
    'wire/commands_test.cc',
    'wire/daily_test.cc',
    'wire/described_test.cc',
    'wire/dhcp6_test.cc',
    'wire/doubts_test.cc',
    'wire/held_page_test.cc',
    'wire/held_safety_test.cc',
    'wire/held_test.cc',
    'wire/held_uri_test.cc',
    'wire/logbook_test.cc',
    'wire/model_test.cc',
    'wire/notes_test.cc',
    'wire/position_test.cc',
    'wire/probe_test.cc',
    'wire/reload_test.cc',
    'wire/renewal6_test.cc',
    'wire/renewal_test.cc',
    'wire/rewiring_test.cc',
    'wire/habits_test.cc', 'wire/repairs_test.cc',
    'wire/serving_test.cc',
    'wire/size_test.cc',
    'wire/sql_leases_test.cc',
    'wire/switches_test.cc',
    'wire/withholding_test.cc',
    link_with: test_main, dependencies: [support, gtest], override_options: quick)
  saboteur = shared_library('saboteur', 'support/saboteur.cc', dependencies: kea,
                            override_options: quick)
  chooser = shared_library('chooser', 'support/chooser.cc', dependencies: kea,
                           override_options: quick)
  test('wire', wire_tests, depends: [cli, held, hook, saboteur, chooser, still_time], timeout: 1800)

  executable(
    'bench',
    'bench/campus.cc', 'bench/doubts.cc', 'bench/held.cc', 'bench/instructions.cc', 'bench/load.cc',
    'bench/locate.cc', 'bench/main.cc', 'bench/start.cc', 'bench/tls.cc', 'bench/tool.cc',
    'bench/probe.cc', 'bench/watch.cc',
    link_with: simulation, dependencies: [watch, support, dependency('gnutls')],
    override_options: ['debug=false', 'b_lto=false'],
    build_by_default: false)
endif
