add_layer(graph)
target_link_libraries(culprit_graph PRIVATE Boost::headers)
