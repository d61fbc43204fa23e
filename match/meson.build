match_core_needs = [db_core, threads]
match_core = declare_dependency(
  dependencies: match_core_needs,
  link_with: static_library(
    'match_core',
    'attachment.c', 'classes.c', 'index.c', 'jack.c', 'keeper.c', 'lease.c', 'note.c', 'pending.c',
    'places.c', 'query.c', 'ranks.c', 'reloader.c', 'responder.c', 'unmatched.c',
    'whereabouts.c',
    kwargs: core, dependencies: match_core_needs))

match_tool_needs = [match_core, db_tool]
match_tool = declare_dependency(
  dependencies: match_tool_needs,
  link_with: static_library('match_tool', 'file/source.c',
                            kwargs: tool, dependencies: match_tool_needs))
