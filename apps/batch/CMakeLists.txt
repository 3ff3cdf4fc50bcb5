add_layer(batch)
target_link_libraries(culprit_batch PUBLIC culprit_input culprit_page)
