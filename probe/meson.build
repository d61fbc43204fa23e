probe = declare_dependency(
  dependencies: match_tool,
  link_with: static_library(
    'probe',
    'causes.c', 'link.c', 'message.c', 'perfdhcp.c', 'ports.c', 'run.c',
    kwargs: tool, dependencies: match_tool))
