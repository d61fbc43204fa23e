cli = executable(
  'kea-civic',
  'arguments.c', 'command.c', 'display.c', 'file_source.c', 'inputs.c', 'main.c', 'report.c',
  'bind.c', 'check.c', 'decode.c', 'encode.c', 'export.c', 'import.c', 'list.c', 'lookup.c',
  'remove.c', 'show.c', 'unbind.c', 'undo.c', 'validate.c',
  kwargs: tool, dependencies: [db_tool, match_core], install: true)

install_man('../docs/man/kea-civic.1')
install_data('completion.bash', rename: 'kea-civic',
             install_dir: get_option('datadir') / 'bash-completion/completions')
