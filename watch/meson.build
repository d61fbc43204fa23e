watch = declare_dependency(
  dependencies: match_tool,
  link_with: static_library(
    'watch',
    'cabling.c', 'census.c', 'choice.c', 'claims.c', 'doubt.c', 'habit.c', 'history.c', 'ledger.c',
    'logbook.c', 'mend.c', 'pass.c', 'place.c', 'record.c', 'replacement.c', 'roster.c', 'rules.c',
    'schema.c', 'sent.c', 'stays.c', 'walk.c',
    kwargs: tool, dependencies: match_tool))

configure_file(input: 'kea-civic-watch.service.in', output: 'kea-civic-watch.service',
               configuration: unit_settings,
               install_dir: get_option('prefix') / 'lib/systemd/system')
