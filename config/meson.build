config_core = declare_dependency(
  dependencies: civic_core,
  link_with: static_library(
    'config_core',
    'identifier.c', 'parameters.c', 'prefix.c', 'selector.c',
    kwargs: core, dependencies: civic_core))

config_tool_needs = [config_core, civic_tool, libcsv]
config_tool = declare_dependency(
  dependencies: config_tool_needs,
  link_with: static_library(
    'config_tool',
    'cell.c', 'column.c', 'csv.c', 'kea_config.c', 'plan.c', 'sheet_layout.c', 'sheet_read.c',
    'sheet_write.c',
    kwargs: tool, dependencies: config_tool_needs))
