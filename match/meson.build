match_core_needs = [db_core, threads]
match_core = declare_dependency(
  dependencies: match_core_needs,
  link_with: static_library(
    'match_core',
    'attachment.c', 'classes.c', 'index.c', 'jack.c', 'keeper.c', 'lease.c', 'note.c', 'pending.c',
    'places.c', 'query.c', 'ranks.c', 'reloader.c', 'responder.c', 'unmatched.c',
    kwargs: core, dependencies: match_core_needs))
