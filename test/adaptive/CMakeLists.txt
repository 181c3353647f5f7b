hbvm_add_tests(accuracy automatic_k controller cost dissipative events misleading retries
  roots surprises tolerances untuned)
