db_core_needs = [config_core, sqlite]
db_core = declare_dependency(
  dependencies: db_core_needs,
  link_with: static_library(
    'db_core',
    'binding.c', 'file_state.c', 'location.c', 'scan.c', 'store.c', 'switches.c',
    kwargs: core, dependencies: db_core_needs))

db_tool_needs = [db_core, sheet]
db_tool = declare_dependency(
  dependencies: db_tool_needs,
  link_with: static_library(
    'db_tool',
    'audit/audit.c', 'audit/overlap.c', 'audit/reach.c',
    'edit/affected.c', 'edit/batch.c', 'edit/change_check.c', 'edit/describe.c',
    'edit/difference.c', 'edit/editors.c', 'edit/export.c', 'edit/history.c', 'edit/import.c',
    'edit/jack_rooms.c', 'edit/jacks.c', 'edit/joiner.c',
    'edit/moves.c', 'edit/publish.c', 'edit/repairs.c', 'edit/rewire.c',
    'edit/room.c', 'edit/rows.c', 'edit/scratch.c', 'edit/set.c', 'edit/single.c',
    'edit/tally.c', 'edit/values.c',
    'find/binding.c', 'find/jacks.c', 'find/location.c', 'find/standing.c', 'find/typed.c',
    'find/where.c',
    kwargs: tool, dependencies: db_tool_needs))
