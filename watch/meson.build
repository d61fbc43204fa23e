watch = declare_dependency(
  dependencies: match_tool,
  link_with: static_library(
    'watch',
    'cabling.c', 'census.c', 'choice.c', 'doubt.c', 'grouping.c', 'history.c', 'ledger.c',
    'logbook.c', 'lost.c', 'mend.c', 'moves.c', 'pass.c', 'passages.c', 'place.c', 'record.c',
    'replacement.c', 'rules.c', 'sent.c', 'stays.c', 'successor.c', 'testimony.c', 'walk.c',
    kwargs: tool, dependencies: match_tool))

configure_file(input: 'kea-civic-watch.service.in', output: 'kea-civic-watch.service',
               configuration: {'bindir': get_option('prefix') / get_option('bindir')},
               install_dir: get_option('prefix') / 'lib/systemd/system')
