foreach target : ['payload', 'xml', 'sheet', 'selector', 'relay', 'profile', 'database', 'kea_config']
  executable('fuzz_' + target, target + '.c', dependencies: db_tool, link_args: '-fsanitize=fuzzer')
endforeach
