#pragma once

#include <string>
#include <string_view>

namespace crewpair {

/// What the number format of a workbook's cell says that its number means.
class CellFormat {
public:
    CellFormat() = default;
    /// One of those that ECMA-376 numbers, in part 1, section 18.8.30.
    explicit CellFormat(int id);
    explicit CellFormat(std::string_view code);

    /// The number as a table would spell it. `counts_from_1904` is the workbook's setting.
    [[nodiscard]] std::string spell(double value, bool counts_from_1904) const;

private:
    bool has_date_ = false;
    bool has_time_ = false;
    /// Its hours go on past a day.
    bool is_elapsed_ = false;
    /// A whole number is filled up with zeros to this.
    int digits_ = 0;
    /// And its fraction to this, as 7.30 may be a time. Further digits are kept.
    int decimals_ = 0;
};

}  // namespace crewpair
