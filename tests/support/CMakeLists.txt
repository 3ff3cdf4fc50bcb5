add_layer(test_support)
target_compile_options(culprit_test_support PRIVATE -O0)
target_link_libraries(culprit_test_support PUBLIC culprit_prolog Catch2::Catch2WithMain
                                           PRIVATE rapidcheck)
