add_layer(base)
target_include_directories(culprit_base PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(culprit_base PUBLIC fmt::fmt Threads::Threads PRIVATE GMP)
