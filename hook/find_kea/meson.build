# Finds Kea: under -Dkea_prefix, else by kea.pc, else by its headers in the usual places.
# Sets kea_version ('' without the hook), kea, kea_prefix and kea_hooks_dir.
kea_version = ''
if get_option('hook').disabled()
  subdir_done()
endif

prefixes = [get_option('kea_prefix')]
if prefixes == ['']
  prefixes = ['/usr', '/usr/local']
  kea_pc = dependency('kea', method: 'pkg-config', required: false)
  if kea_pc.found()
    prefixes = [kea_pc.get_variable('prefix', default_value: '/usr')] + prefixes
  endif
endif

kea_prefix = ''
foreach prefix : prefixes
  if kea_prefix == '' and fs.exists(prefix / 'include/kea/hooks/hooks.h')
    kea_prefix = prefix
  endif
endforeach
if kea_prefix == ''
  if get_option('hook').auto()
    subdir_done()
  endif
  error('Kea\'s headers are not under ' + ' or '.join(prefixes) + '. Install kea-dev and '
        + 'libboost-dev (isc-kea-dev for ISC\'s own packages), or name Kea\'s prefix with '
        + '-Dkea_prefix=DIR, or build the tool alone with -Dhook=disabled.')
endif

add_languages('cpp', native: false)
cpp = meson.get_compiler('cpp')
kea_includes = include_directories(kea_prefix / 'include/kea', is_system: true)
if not cpp.has_header('boost/shared_ptr.hpp')
  error('Kea\'s headers need Boost\'s. Install libboost-dev.')
endif
kea_version = cpp.get_define('VERSION', prefix: '#include <config.h>',
                             include_directories: kea_includes).strip('"')
if not kea_version.version_compare('>= 2.2')
  error('kea-civic needs Kea 2.2 or later, but found "' + kea_version + '".')
endif

kea_library_dir = ''
multiarch = run_command(cc.cmd_array(), '-print-multiarch', check: false).stdout().strip()
foreach folder : ['lib' / multiarch, 'lib64', 'lib']
  if kea_library_dir == '' and fs.exists(kea_prefix / folder / 'libkea-hooks.so')
    kea_library_dir = kea_prefix / folder
  endif
endforeach
if kea_library_dir == ''
  error('libkea-hooks.so is not under ' + kea_prefix + '. Install kea-dev.')
endif

kea_libraries = []
dhcp_library = fs.exists(kea_library_dir / 'libkea-dhcp++.so') ? 'dhcp++' : 'dhcp'
foreach name : ['dhcpsrv', 'eval', dhcp_library, 'stats', 'hooks', 'cc', 'asiolink', 'log', 'util',
                'exceptions']
  kea_libraries += cpp.find_library('kea-' + name, dirs: kea_library_dir)
endforeach
# From 3.0, Kea's headers bring in inline code that calls OpenSSL.
uses_openssl = cpp.has_header_symbol('config.h', 'WITH_OPENSSL', include_directories: kea_includes)
if kea_version.version_compare('>= 3.0') and uses_openssl
  openssl = dependency('openssl', required: false)
  if not openssl.found()
    error('Kea\'s headers need OpenSSL\'s. Install libssl-dev.')
  endif
  kea_libraries += openssl
endif
kea = declare_dependency(include_directories: kea_includes, dependencies: kea_libraries,
                         compile_args: '-idirafter' + meson.current_source_dir() / 'stand_ins')

kea_hooks_dir = get_option('hooks_dir')
if kea_hooks_dir == ''
  kea_hooks_dir = kea_library_dir / 'kea/hooks'
endif
summary({'version': kea_version, 'hooks folder': kea_hooks_dir}, section: 'Kea')
