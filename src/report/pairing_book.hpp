#pragma once

#include <string>
#include <vector>

#include "io/run/run_files.hpp"

namespace crewpair {

/// A trip as crews read it, in local times, with all the dates on which it is flown just so.
struct BookEntry {
    /// A report, a leg, a release or a layover.
    struct Line {
        std::string activity;
        /// From one, on the day of the first report.
        int day = 1;
        /// Of the entry's first date.
        std::string leg = {};
        std::string from = {};
        std::string begins = {};
        std::string to = {};
        std::string ends = {};
        /// Of the leg, the duty that a release ends, or the rest.
        std::string length = {};
        std::string note = {};
    };
    struct Date {
        /// Of the first report, at the base, in days since 1970.
        int day = 0;
        /// Its name in the plan.
        std::string pairing;
    };

    std::string base;
    int days = 0;
    double paid_minutes = 0;
    Minutes block_minutes = 0;
    Minutes minutes_away = 0;
    std::string guarantee = {};
    std::vector<Line> lines = {};
    std::vector<Date> dates = {};
};

/// By base, length and first date. Throws InputError, as it does if the run has no details.
[[nodiscard]] std::vector<BookEntry> compile_book(const RunFiles& run);

[[nodiscard]] std::string book_as_text(const std::vector<BookEntry>& book);
/// The bytes of an .xlsx file. Throws InputError if a text does not fit a cell.
[[nodiscard]] std::string book_as_workbook(const std::vector<BookEntry>& book);

}  // namespace crewpair
