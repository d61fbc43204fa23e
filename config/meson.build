config_core = declare_dependency(
  dependencies: civic_core,
  link_with: static_library(
    'config_core',
    'format.c', 'format_builtin.c', 'format_compile.c', 'identifier.c', 'label.c', 'parameters.c',
    'pattern.c', 'prefix.c', 'selector.c', 'switches.c',
    kwargs: core, dependencies: civic_core))

config_tool_needs = [config_core, civic_tool]
config_tool = declare_dependency(
  dependencies: config_tool_needs,
  link_with: static_library(
    'config_tool',
    'identify/formats.c',
    'kea/control.c', 'kea/dialect.c', 'kea/file.c', 'kea/hook_check.c',
    'write/identifier.c',
    kwargs: tool, dependencies: config_tool_needs))
