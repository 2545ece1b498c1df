# Joins the parts of the report into one page, and that into a C++ header in the build folder.
set(report_folder ${PROJECT_SOURCE_DIR}/src/report/page)
foreach(part style.css plan.js overview.js convergence.js planner.js pairing.js gantt.js page.html)
    get_filename_component(name ${part} NAME_WE)
    file(READ ${report_folder}/${part} report_${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${report_folder}/${part})
endforeach()
string(CONFIGURE "${report_page}" report_page @ONLY)
file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/report_template.hpp @ONLY CONTENT [[
#pragma once

#include <string_view>

inline constexpr std::string_view report_template = R"page(@report_page@)page";
]])
