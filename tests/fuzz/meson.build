foreach target : ['payload', 'xml', 'sheet', 'selector', 'relay', 'profile', 'database', 'kea_config',
                  'format', 'mapping', 'workbook', 'held', 'route', 'answer']
  # Declared with the tests too, but not built, so that clang-tidy knows how to compile them.
  executable('fuzz_' + target, target + '.c', dependencies: [probe, held_reader],
             link_args: '-fsanitize=fuzzer', override_options: 'unity=off',
             build_by_default: get_option('fuzzers'))
endforeach
