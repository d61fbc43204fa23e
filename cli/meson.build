report_assets = custom_target(output: 'report_assets.h', input: ['report/page.css', 'report/page.js'],
                              capture: true, command: [embed, '@INPUT@'])

cli = executable(
  'kea-civic',
  'arguments.c', 'change.c', 'command.c', 'folders.c', 'inputs.c',
  'logbook.c', 'mending.c', 'main.c', 'servers.c', 'unknown_switches.c', 'xml_memory.c',
  'commands/bind.c', 'commands/check.c', 'commands/decode.c', 'commands/encode.c',
  'commands/export.c', 'commands/history.c', 'commands/identify.c', 'commands/import.c',
  'commands/list.c', 'commands/locate.c', 'commands/lookup.c', 'commands/metrics.c',
  'commands/remove.c', 'commands/rename.c', 'commands/report.c', 'commands/set.c',
  'commands/show.c', 'commands/status.c', 'commands/unbind.c', 'commands/undo.c',
  'commands/probe.c', 'commands/unmatched.c', 'commands/validate.c',
  'commands/clients.c', 'commands/doubts.c', 'commands/verify.c', 'commands/watch.c',
  'lldp/dialects.c', 'lldp/fit.c',
  'lldp/settings.c', 'output/changes.c', 'output/display.c',
  'output/file.c', 'output/jacks.c', 'output/messages.c', 'output/table.c',
  'report/building.c', 'report/evidence.c', 'report/model.c', 'report/page.c',
  report_assets,
  kwargs: tool, dependencies: [probe, watch], install: true)

install_man('../docs/man/kea-civic.1')
install_data('completion.bash', rename: 'kea-civic',
             install_dir: get_option('datadir') / 'bash-completion/completions')
