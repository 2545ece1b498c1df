#pragma once

#include <cstdio>
#include <string>

#include "search/progress.hpp"

namespace crewpair {

/// Whole lines of plain text, flushed at once and ever more rarely, so that a long run's log stays short.
class ProgressTable {
public:
    explicit ProgressTable(std::FILE* stream) : stream_(stream) {}

    /// Prints a row if the phase is new, or if it is time for one.
    void update(const Progress& progress);
    void print(const Progress& progress);
    void say(const std::string& text);

private:
    std::FILE* stream_;
    int rows_ = 0;
    Progress last_;
};

}  // namespace crewpair
