# Apart, for the fuzzer, which needs neither HTTP nor TLS.
held_reader = declare_dependency(
  dependencies: config_tool,
  link_with: static_library('held_reader', 'server/request.c', 'server/route.c',
                            kwargs: tool, dependencies: config_tool, build_by_default: false))

held_needs = [held_reader, threads]
has_held = true
foreach name, version : {'libmicrohttpd': '>= 0.9.75', 'gnutls': '>= 3.6.14', 'libseccomp': '>= 2.5'}
  need = dependency(name, version: version, required: get_option('held'), include_type: 'system')
  held_needs += need
  has_held = has_held and need.found()
endforeach
if not has_held
  subdir_done()
endif

held_parts = declare_dependency(
  dependencies: held_needs,
  link_with: static_library(
    'held_parts',
    'broker.c', 'line.c', 'log.c', 'options.c',
    'server/answer.c', 'server/certificate.c', 'server/connections.c', 'server/http.c',
    'server/identity.c', 'server/kea.c', 'server/page.c', 'server/rate.c', 'server/response.c',
    'server/sandbox.c', 'server/server.c', 'server/uri.c',
    kwargs: tool, dependencies: held_needs))
held = executable('kea-civic-held', 'main.c', kwargs: tool, dependencies: held_parts,
                  install: true, install_dir: get_option('sbindir'))

install_man('../docs/man/kea-civic-held.8')
configure_file(input: 'kea-civic-held.service.in', output: 'kea-civic-held.service',
               configuration: unit_settings,
               install_dir: get_option('prefix') / 'lib/systemd/system')
