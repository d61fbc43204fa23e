built_in_mappings = custom_target(
  output: 'built_in_mappings.h', capture: true, command: [embed, '@INPUT@'],
  input: ['mappings/cer.mapping', 'mappings/skype.mapping', 'mappings/teams.mapping'])

sheet_needs = [config_tool, libcsv, libzip, xlsxwriter]
sheet = declare_dependency(
  dependencies: sheet_needs,
  link_with: static_library(
    'sheet',
    'assignment.c', 'austria.c', 'cell.c', 'column.c', 'csv.c', 'csv_file.c', 'derive.c',
    'ditto.c', 'encoding.c', 'header.c', 'header_search.c', 'inventory.c', 'jacks.c', 'labelling.c',
    'mapping.c', 'port_list.c', 'proposal.c', 'read.c', 'read_cell.c', 'row_check.c', 'row_kinds.c',
    'selector.c', 'sheet.c', 'split.c', 'subnet_cell.c', 'switch_name.c', 'switch_row.c',
    'take_row.c', 'titles.c', 'unknown.c', 'unused.c', 'write.c', 'xlsx/number.c', 'xlsx/number_format.c',
    'xlsx/package.c', 'xlsx/tab.c', 'xlsx/workbook.c', 'xlsx/write.c',
    built_in_mappings,
    kwargs: tool, dependencies: sheet_needs))
