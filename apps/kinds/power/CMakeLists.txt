add_layer(power)
embed_files(power theory.pl)
target_link_libraries(culprit_power PUBLIC culprit_investigation)
