db_core_needs = [config_core, sqlite]
db_core = declare_dependency(
  dependencies: db_core_needs,
  link_with: static_library(
    'db_core',
    'binding.c', 'location.c', 'stamp.c', 'store.c', 'walk.c',
    kwargs: core, dependencies: db_core_needs))

db_tool_needs = [db_core, config_tool]
db_tool = declare_dependency(
  dependencies: db_tool_needs,
  link_with: static_library(
    'db_tool',
    'audit.c', 'audit_reach.c', 'difference.c', 'edit.c', 'export.c', 'import.c',
    'import_check.c', 'publish.c', 'update_check.c',
    kwargs: tool, dependencies: db_tool_needs))
