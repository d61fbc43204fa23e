civic_core = declare_dependency(
  include_directories: root,
  dependencies: [utf8proc, xxhash],
  link_with: static_library(
    'civic_core',
    'address.c', 'arena.c', 'bytes.c', 'element.c', 'findings.c', 'language.c', 'map.c',
    'payload.c', 'text.c',
    c_args: strict_c_args, gnu_symbol_visibility: 'hidden',
    include_directories: root, dependencies: [utf8proc, xxhash]))

profiles = files('profiles/AT.profile', 'profiles/US.profile')
install_data(profiles, install_dir: get_option('datadir') / 'kea-civic/profiles')
built_in_profiles = custom_target(
  output: 'built_in_profiles.inc', input: profiles, capture: true,
  command: [find_program('profiles/embed.sh'), '@INPUT@'])

civic_tool_needs = [civic_core, libxml, jansson, pcre2]
civic_tool = declare_dependency(
  dependencies: civic_tool_needs,
  link_with: static_library(
    'civic_tool',
    'austria.c', 'check.c', 'dump.c', 'input.c', 'iso3166.c', 'profile.c', 'refinement.c',
    'xml_document.c', 'xml_read.c', 'xml_write.c', built_in_profiles,
    c_args: strict_c_args, dependencies: civic_tool_needs))
