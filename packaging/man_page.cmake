# Writes the man page OUTPUT from what PROGRAM says under --help, so that the two cannot differ.

function(append_help)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  set(last_help "${help}" PARENT_SCOPE)
  string(REPLACE "\\" "\\e" help "${help}")
  string(REPLACE "-" "\\-" help "${help}")
  string(REPLACE "'" "\\(aq" help "${help}")
  string(REGEX REPLACE "\n  ([^ \n]+( [^ \n]+)*)( +|\n   +)  ([^ \n])" "\n.TP\n.B \\1\n\\4"
         help "${help}")
  string(REGEX REPLACE "\n+(Usage|[A-Za-z]+:\n)" "\n.PP\n\\1" help "${help}")
  file(APPEND ${OUTPUT} "${help}")
endfunction()

file(WRITE ${OUTPUT} ".TH CULPRIT 1\n.SH NAME
culprit \\- find what must be wrong for the observations to be true\n.SH DESCRIPTION\n")
append_help()
string(REGEX MATCHALL "\n  [a-z]+  " commands "${last_help}")
foreach(command IN LISTS commands)
  string(STRIP "${command}" command)
  file(APPEND ${OUTPUT} ".SS culprit ${command}\n")
  append_help(${command})
endforeach()
file(APPEND ${OUTPUT} ".SH EXIT STATUS
0 if it answered, 1 if there is no answer, 2 for bad usage or input, and 3 if it was stopped.
.SH FILES
Under the prefix of the installation, share/culprit/models has the models of the examples and their
schemas, and share/doc/culprit has the manual.\n")
