hbvm_add_tests(conservation evolve failures output pairs paper restart stop_time stopping_rule)
