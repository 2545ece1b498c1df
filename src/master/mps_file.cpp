#include "master/mps_file.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <CoinFinite.hpp>
#include <CoinMpsIO.hpp>
#include <CoinPackedMatrix.hpp>
#include <cctype>
#include <fstream>
#include <sstream>
#include <system_error>
#include <unordered_set>

namespace crewpair {
namespace {

constexpr const char* objective_name = "cost";

void make_fit_for_mps(std::vector<std::string>& names) {
    // CoinUtils reads 160 characters, and other solvers 255.
    constexpr std::size_t longest = 120;
    std::unordered_set<std::string> taken{objective_name};
    for (std::string& name : names) {
        std::string plain = name.substr(0, longest);
        const auto is_odd = [](unsigned char letter) {
            return std::isalnum(letter) == 0 && letter != '-' && letter != '.';
        };
        std::ranges::replace_if(plain, is_odd, '_');
        name = plain;
        for (int count = 2; !taken.insert(name).second; ++count) name = fmt::format("{}_{}", plain, count);
    }
}

/// CoinUtils writes only to a file that has a name, and heeds no failure to write.
class FileInMemory {
public:
    FileInMemory() : descriptor_(memfd_create("mps", MFD_CLOEXEC)) {
        if (descriptor_ < 0) throw std::system_error(errno, std::generic_category(), "no file for the model");
    }
    ~FileInMemory() { close(descriptor_); }
    FileInMemory(const FileInMemory&) = delete;
    FileInMemory& operator=(const FileInMemory&) = delete;

    [[nodiscard]] std::string name() const { return fmt::format("/proc/self/fd/{}", descriptor_); }
    [[nodiscard]] std::string text() const {
        std::ostringstream content;
        content << std::ifstream(name()).rdbuf();
        return std::move(content).str();
    }

private:
    int descriptor_;
};

}  // namespace

std::string format_mps(const IntegerForm& form, MpsNames names, Cost constant) {
    IntegerForm::Matrix matrix = form.matrix();
    std::vector<double> row_lower;
    std::vector<double> row_upper;
    for (const IntegerForm::Row& row : form.rows()) {
        const bool is_leg = row.leg != no_leg;
        if (std::isfinite(row.price))
            names.columns.push_back((is_leg ? "uncovered_" : "excess_") + names.rows[row_lower.size()]);
        row_lower.push_back(is_leg ? row.limit : -COIN_DBL_MAX);
        row_upper.push_back(row.limit);
    }
    std::vector<double> lower(matrix.costs.size(), 0);
    std::vector<double> upper(matrix.binaries, 1);
    std::vector<char> is_integer(matrix.binaries, 1);
    upper.resize(lower.size(), COIN_DBL_MAX);
    if (constant != 0) {
        matrix.add_column(constant, {});
        names.columns.emplace_back("locked_pairings");
        lower.push_back(1);
        upper.push_back(1);
    }
    is_integer.resize(lower.size());
    make_fit_for_mps(names.rows);
    make_fit_for_mps(names.columns);

    const CoinPackedMatrix packed(true, static_cast<int>(row_lower.size()), static_cast<int>(lower.size()),
                                  matrix.starts.back(), matrix.coefficients.data(), matrix.rows.data(),
                                  matrix.starts.data(), nullptr);
    CoinMpsIO writer;
    writer.messageHandler()->setLogLevel(0);
    writer.setMpsData(packed, COIN_DBL_MAX, lower.data(), upper.data(), matrix.costs.data(), is_integer.data(),
                      row_lower.data(), row_upper.data(), names.columns, names.rows);
    writer.setProblemName("crewpair");
    writer.setObjectiveName(objective_name);
    const FileInMemory file;
    constexpr int uncompressed = 0;
    constexpr int all_digits = 1;
    writer.writeMps(file.name().c_str(), uncompressed, all_digits);
    std::string text = file.text();
    if (!text.ends_with("ENDATA\n")) throw std::system_error(ENOMEM, std::generic_category(), "the model is cut short");
    return text;
}

}  // namespace crewpair
