base_core = declare_dependency(
  include_directories: root,
  dependencies: [utf8proc, xxhash],
  link_with: static_library(
    'base_core',
    'arena.c', 'bytes.c', 'findings.c', 'map.c', 'recent.c', 'system.c', 'text.c',
    kwargs: core, include_directories: root, dependencies: [utf8proc, xxhash]))

base_tool = declare_dependency(
  dependencies: base_core,
  link_with: static_library('base_tool', 'file/input.c', 'tool/ascii.c', 'tool/forwarder.c',
                            'tool/html.c', 'tool/times.c',
                            kwargs: tool, dependencies: base_core))
