# Writes nasbench.1 from the program's own help, so that the two cannot differ.
function(help_of result)
  execute_process(COMMAND ${PROGRAM} ${ARGN} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "-" "\\-" text "${text}")
  string(REPLACE "\n." "\n\\&." text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

help_of(overview)
set(page ".TH NASBENCH 1 \"\" \"nasbench ${VERSION}\" \"User Commands\"
.SH NAME
nasbench \\- eigenvalues of symmetric Toeplitz matrices, and a benchmark of their methods
.SH SYNOPSIS
.B nasbench
[\\fICOMMAND\\fR] \\fIOPTIONS\\fR
.SH DESCRIPTION
.nf
${overview}.fi
.SH COMMANDS
")
string(REGEX MATCH "Commands:.*The default" listing "${overview}")
string(REGEX MATCHALL "\n  [a-z]+" commands "${listing}")
foreach(command ${commands})
  string(STRIP "${command}" command)
  help_of(text ${command})
  string(REGEX REPLACE "  \\\\-\\\\-threads.*" "" text "${text}")
  string(REGEX REPLACE "\nOptions:\n$" "" text "${text}")
  string(APPEND page ".SS ${command}\n.nf\n${text}.fi\n")
endforeach()
string(APPEND page ".SH SEE ALSO\nThe manual in share/doc/nasbench of the installation.\n")
file(WRITE nasbench.1 "${page}")
