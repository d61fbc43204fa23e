project('kea-civic', 'c',
        version: '0.4.0',
        license: 'MPL-2.0',
        meson_version: '>= 1.0.0',
        default_options: ['c_std=gnu11', 'cpp_std=gnu++17', 'buildtype=debugoptimized',
                          'warning_level=2', 'b_pie=true', 'b_lto=true',
                          'unity=on', 'unity_size=32'])

cc = meson.get_compiler('c')
fs = import('fs')
root = include_directories('.')

# For the product; the tests are only held to -Wall -Wextra.
strict_args = ['-Wconversion', '-Wshadow']
strict_c_args = strict_args + ['-Wstrict-prototypes', '-Wmissing-prototypes']

add_project_arguments('-D_GNU_SOURCE', '-fstack-protector-strong', language: 'c')
add_project_arguments(cc.get_supported_arguments('-fstack-clash-protection', '-fno-plt'), language: 'c')
if get_option('b_sanitize').contains('address')
  add_project_arguments('-DBASE_ADDRESS_SANITIZER', language: 'c')
endif
if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

utf8proc = dependency('libutf8proc', include_type: 'system')
xxhash = dependency('libxxhash', include_type: 'system')
sqlite = dependency('sqlite3', version: '>= 3.34', include_type: 'system')
threads = dependency('threads')
maths = cc.find_library('m')
libxml = dependency('libxml-2.0', include_type: 'system')
jansson = dependency('jansson', version: '>= 2.13', include_type: 'system')
pcre2 = dependency('libpcre2-8', include_type: 'system')
libcsv = cc.find_library('csv', has_headers: 'csv.h')
libzip = dependency('libzip', include_type: 'system')
xlsxwriter = cc.find_library('xlsxwriter', has_headers: 'xlsxwriter.h')
iso_codes = dependency('iso-codes')
embed = find_program('scripts/embed')

subdir('hook/find_kea')

settings = configuration_data()
settings.set_quoted('CIVIC_VERSION', meson.project_version())
settings.set_quoted('CIVIC_HOOK_BUILD',
                    kea_version == '' ? 'built without the hook' : 'hook built for Kea ' + kea_version)
settings.set_quoted('CIVIC_KEA_CONFIG_DIR', get_option('kea_config_dir'))
settings.set_quoted('CIVIC_DEFAULT_DATABASE', get_option('kea_config_dir') / 'civic.db')
settings.set_quoted('CIVIC_DEFAULT_LOGBOOK', '/var/lib/kea-civic/logbook.db')
settings.set_quoted('CIVIC_HOOKS_DIR', kea_version != '' ? kea_hooks_dir
                    : '/usr' / get_option('libdir') / 'kea/hooks')
settings.set10('CIVIC_KEA_HAS_ONE_HOOKS_DIR', kea_version.version_compare('>= 2.6.3'))
settings.set10('CIVIC_PERFDHCP_HAS_RELAY_OPTIONS', kea_version == '' or kea_version.version_compare('>= 2.6'))
settings.set_quoted('CIVIC_PROFILE_DIR', '/etc/kea-civic/profiles')
settings.set_quoted('CIVIC_ISO_CODES_DIR', iso_codes.get_variable('prefix') / 'share/iso-codes/json')
configure_file(output: 'build_config.h', configuration: settings)

kea_units = []
foreach unit : get_option('kea_units')
  kea_units += unit.endswith('.service') ? unit : unit + '.service'
endforeach
unit_settings = {'bindir': get_option('prefix') / get_option('bindir'),
                 'sbindir': get_option('prefix') / get_option('sbindir'),
                 'kea_user': get_option('kea_user'), 'kea_units': ' '.join(kea_units)}

custom_target('layers', output: 'layers.checked', capture: true,
              command: find_program('scripts/check-layers'),
              build_by_default: true, build_always_stale: true)

# What stands directly in a library's folder is its core, which the hook links too. Only the tool
# needs its subfolders. Only C++ is built from joined files, because its headers take so long.
tool = {'c_args': strict_c_args, 'implicit_include_directories': false,
        'override_options': ['unity=off']}
core = tool + {'gnu_symbol_visibility': 'hidden'}
subdir('base')
subdir('civic')
subdir('config')
subdir('sheet')
subdir('db')
subdir('match')
subdir('watch')
subdir('probe')
subdir('cli')
subdir('held')
if kea_version != ''
  subdir('hook')
endif
if get_option('fuzzers') or get_option('tests')
  subdir('tests/fuzz')
endif
if get_option('tests')
  subdir('tests')
endif
