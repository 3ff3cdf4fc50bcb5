# The library for other programs. It shows them include/, and none of the layers' headers.
add_library(culprit_embed STATIC embed.cpp)
add_library(culprit::culprit ALIAS culprit_embed)
set_project_options(culprit_embed)
target_compile_features(culprit_embed PUBLIC cxx_std_20)
target_include_directories(culprit_embed PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(culprit_embed PROPERTIES EXPORT_NAME culprit)
target_link_libraries(culprit_embed PRIVATE culprit_abduce culprit_kinds)
