hbvm_add_tests(conservation evolve failures output paper restart stop_time stopping_rule)
