civic_core = declare_dependency(
  dependencies: [base_core, maths],
  link_with: static_library(
    'civic_core',
    'address.c', 'element.c', 'language.c', 'payload.c', 'position.c',
    kwargs: core, dependencies: base_core))

profiles = files('rules/profiles/AT.profile', 'rules/profiles/US.profile')
install_data(profiles, install_dir: get_option('datadir') / 'kea-civic/profiles')
built_in_profiles = custom_target(
  output: 'built_in_profiles.h', input: profiles, capture: true,
  command: [embed, '@INPUT@'])

civic_tool_needs = [civic_core, base_tool, libxml, jansson, pcre2]
civic_tool = declare_dependency(
  dependencies: civic_tool_needs,
  link_with: static_library(
    'civic_tool',
    'hex/decode.c', 'hex/option_text.c', 'json/address.c',
    'rules/address_check.c', 'rules/austria.c', 'rules/fields.c', 'rules/inheritance_check.c',
    'rules/iso3166.c', 'rules/language_check.c', 'rules/lines.c',
    'rules/position_check.c', 'rules/postcode.c', 'rules/preference.c', 'rules/profile.c',
    'rules/street_check.c',
    'xml/document.c', 'xml/read.c', 'xml/shape.c', 'xml/write.c',
    built_in_profiles,
    kwargs: tool, dependencies: civic_tool_needs))
