config_core = declare_dependency(
  dependencies: civic_core,
  link_with: static_library(
    'config_core',
    'format.c', 'format_builtin.c', 'format_compile.c', 'identifier.c', 'label.c', 'parameters.c',
    'pattern.c', 'prefix.c', 'selector.c', 'switches.c',
    kwargs: core, dependencies: civic_core))

built_in_mappings = custom_target(
  output: 'built_in_mappings.inc', capture: true, command: [embed, '@INPUT@'],
  input: ['sheet/mappings/cer.mapping', 'sheet/mappings/skype.mapping', 'sheet/mappings/teams.mapping'])

config_tool_needs = [config_core, civic_tool, libcsv, libzip, xlsxwriter]
config_tool = declare_dependency(
  dependencies: config_tool_needs,
  link_with: static_library(
    'config_tool',
    'kea/control.c', 'kea/dialect.c', 'kea/file.c', 'kea/hook_check.c',
    'sheet/austria.c', 'sheet/cell.c', 'sheet/column.c', 'sheet/csv.c', 'sheet/header.c',
    'sheet/inventory.c', 'sheet/labelling.c', 'sheet/layout.c', 'sheet/mapping.c',
    'sheet/port_list.c', 'sheet/read.c', 'sheet/row_check.c', 'sheet/sheet.c', 'sheet/split.c',
    'sheet/subnet_cell.c', 'sheet/switch_row.c', 'sheet/unknown.c', 'sheet/write.c',
    'workbook/number.c', 'workbook/package.c', 'workbook/tab.c', 'workbook/workbook.c',
    'workbook/write.c',
    built_in_mappings,
    kwargs: tool, dependencies: config_tool_needs))
