add_layer(input)
target_link_libraries(culprit_input PUBLIC culprit_prolog PRIVATE nlohmann_json::nlohmann_json)
