hbvm_add_tests(accuracy automatic_k controller cost dissipative events retries roots surprises
  tolerances)
