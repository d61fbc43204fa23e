cli = executable(
  'kea-civic',
  'arguments.c', 'command.c', 'file_source.c', 'inputs.c', 'main.c',
  'commands/bind.c', 'commands/check.c', 'commands/decode.c', 'commands/encode.c',
  'commands/export.c', 'commands/identify.c',
  'commands/import.c', 'commands/list.c', 'commands/lookup.c',
  'commands/remove.c', 'commands/show.c', 'commands/unbind.c', 'commands/undo.c',
  'commands/validate.c',
  'output/changes.c', 'output/display.c', 'output/file.c',
  'output/messages.c',
  kwargs: tool, dependencies: [db_tool, match_core], install: true)

install_man('../docs/man/kea-civic.1')
install_data('completion.bash', rename: 'kea-civic',
             install_dir: get_option('datadir') / 'bash-completion/completions')
