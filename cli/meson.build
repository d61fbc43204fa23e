cli = executable(
  'kea-civic',
  'arguments.c', 'command.c', 'display.c', 'inputs.c', 'main.c', 'report.c',
  'bind.c', 'check.c', 'decode.c', 'encode.c', 'export.c', 'import.c', 'list.c', 'lookup.c',
  'remove.c', 'show.c', 'unbind.c', 'undo.c', 'validate.c',
  c_args: strict_c_args, dependencies: db_tool, install: true)
