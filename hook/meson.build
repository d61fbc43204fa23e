release = 0
foreach part : kea_version.split('-')[0].split('.')
  release = release * 100 + part.to_int()
endforeach
hook_args = ['-DCIVIC_KEA_RELEASE=@0@'.format(release),
             '-fstack-protector-strong', '-fno-plt', '-fno-semantic-interposition']

hook = shared_library(
  'dhcp_civic',
  'answers.cc', 'classes.cc', 'clients.cc', 'commands.cc', 'dhcp4.cc', 'dhcp6.cc', 'exchange.cc',
  'leases.cc', 'library.cc', 'locate.cc', 'log.cc', 'notes4.cc', 'notes6.cc', 'statistics.cc',
  'subnets.cc',
  cpp_args: strict_args + hook_args,
  implicit_include_directories: false,
  dependencies: [match_core, kea],
  link_args: ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
              '-Wl,-z,relro', '-Wl,-z,now'],
  link_depends: 'exports.map',
  install: true, install_dir: kea_hooks_dir)

install_man('../docs/man/libdhcp_civic.8')
