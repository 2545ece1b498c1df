# Writes OUTPUT with the version and the commit of SOURCE, and leaves it alone if they have not changed.
set(commit unknown)
if(EXISTS ${SOURCE}/.git)
    execute_process(COMMAND git -C ${SOURCE} describe --always --dirty --abbrev=12 --exclude=*
                    OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    if(described)
        set(commit ${described})
    endif()
endif()
file(CONFIGURE OUTPUT ${OUTPUT} CONTENT [[
#include "run/version.hpp"

const std::string_view crewpair::version = "@VERSION@";
const std::string_view crewpair::commit = "@commit@";
]] @ONLY)
