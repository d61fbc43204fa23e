match_core_needs = [db_core, threads]
match_core = declare_dependency(
  dependencies: match_core_needs,
  link_with: static_library(
    'match_core',
    'attachment.c', 'index.c', 'jack.c', 'note.c', 'places.c', 'query.c', 'ranks.c', 'reloader.c', 'responder.c', 'unmatched.c',
    kwargs: core, dependencies: match_core_needs))
