#include <fmt/format.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <cstdio>
#include <memory>
#include <system_error>
#include <variant>

#include "io/text/input_error.hpp"
#include "io/text/text_file.hpp"
#include "io/text/timestamp.hpp"
#include "report/pairing_book.hpp"

namespace crewpair {
namespace {

using Cell = std::variant<int, double, std::string>;

void require_written(lxw_error error) {
    if (error != LXW_NO_ERROR) throw InputError(fmt::format("the workbook cannot be written: {}", lxw_strerror(error)));
}

class SheetWriter {
public:
    SheetWriter(lxw_workbook* workbook, const char* name, const std::vector<Cell>& header)
        : sheet_(workbook_add_worksheet(workbook, name)),
          bold_(workbook_add_format(workbook)),
          hours_(workbook_add_format(workbook)) {
        constexpr double column_width = 15;
        format_set_bold(bold_);
        format_set_num_format(hours_, "0.00");
        worksheet_set_column(sheet_, 0, header.size() - 1, column_width, nullptr);
        worksheet_freeze_panes(sheet_, 1, 0);
        add_row(header);
    }

    /// A text is stored as one, so that no spreadsheet takes it for a formula or a number.
    void add_row(const std::vector<Cell>& cells) {
        for (std::size_t column = 0; column < cells.size(); ++column) {
            if (const auto* text = std::get_if<std::string>(&cells[column])) {
                require_written(
                    worksheet_write_string(sheet_, row_, column, text->c_str(), row_ == 0 ? bold_ : nullptr));
            } else if (const auto* count = std::get_if<int>(&cells[column])) {
                require_written(worksheet_write_number(sheet_, row_, column, *count, nullptr));
            } else {
                require_written(worksheet_write_number(sheet_, row_, column, std::get<double>(cells[column]), hours_));
            }
        }
        ++row_;
    }

private:
    lxw_worksheet* sheet_;
    lxw_format* bold_;
    lxw_format* hours_;
    lxw_row_t row_ = 0;
};

void add_sheets(lxw_workbook* workbook, const std::vector<BookEntry>& book) {
    SheetWriter trips(
        workbook, "Trips",
        {"trip", "base", "days", "times flown", "paid hours", "guarantee", "block hours", "hours away", "dates"});
    SheetWriter lines(
        workbook, "Duties",
        {"trip", "day", "activity", "leg", "from", "local time", "to", "local arrival", "length", "note"});
    SheetWriter dates(workbook, "Dates", {"trip", "base", "date", "pairing"});
    const auto hours = [](double minutes) { return minutes / minutes_per_hour; };
    int number = 0;
    for (const BookEntry& entry : book) {
        ++number;
        std::string all_dates;
        for (const auto& [day, pairing] : entry.dates) {
            dates.add_row({number, entry.base, format_date(day), pairing});
            all_dates.append(all_dates.empty() ? "" : " ").append(format_date(day));
        }
        trips.add_row({number, entry.base, entry.days, static_cast<int>(entry.dates.size()), hours(entry.paid_minutes),
                       entry.guarantee, hours(entry.block_minutes), hours(entry.minutes_away), all_dates});
        for (const auto& [activity, day, leg, from, begins, to, ends, length, note] : entry.lines)
            lines.add_row({number, day, activity, leg, from, begins, to, ends, length, note});
    }
}

}  // namespace

std::string book_as_workbook(const std::vector<BookEntry>& book) {
    // Before version 1.1.5, the library writes only to a file.
    std::string file = std::filesystem::temp_directory_path() / "crewpair-XXXXXX";
    const int descriptor = mkstemp(file.data());
    if (descriptor < 0) throw std::system_error(errno, std::generic_category(), file);
    close(descriptor);
    const std::unique_ptr<const char, int (*)(const char*)> removal(file.c_str(), std::remove);
    std::unique_ptr<lxw_workbook, void (*)(lxw_workbook*)> workbook(workbook_new(file.c_str()), lxw_workbook_free);
    if (!workbook) throw std::bad_alloc();
    add_sheets(workbook.get(), book);
    require_written(workbook_close(workbook.release()));
    return read_bytes(file);
}

}  // namespace crewpair
