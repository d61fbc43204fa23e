// SPDX-License-Identifier: MPL-2.0
// Generated number formats, read by us and by LibreOffice.
#include "tests/support/workbook.h"
#include "tests/support/workspace.h"

#include <random>
#include <regex>
#include <sstream>

extern "C" {
#include "sheet/cell.h"
#include "sheet/xlsx/workbook.h"
}

using namespace support;
using LibreOffice = Workspace;

namespace {

// The second column; "?" for a cell that we refuse.
Strings readColumn(const string &path) {
    const string content = readFile(path);
    base_findings findings{};
    sheet_workbook book;
    Strings shown;
    const auto receive = [](void *list, const sheet_cell cells[], size_t count, uint32_t) {
        const base_bytes text = count > 1 ? sheet_cell_trim(cells[1].text) : base_bytes_of("");
        static_cast<Strings *>(list)->push_back(
            count > 1 && cells[1].problem ? "?" : string(text.data, text.data + text.length));
        return true;
    };
    EXPECT_TRUE(
        sheet_workbook_open(&book, base_bytes_at(content.data(), content.size()), "a", &findings) &&
        sheet_tab_open(book.tabs, BASE_NOWHERE, &findings) &&
        sheet_tab_read(book.tabs, BASE_NOWHERE, receive, &shown, &findings));
    sheet_tab_close(book.tabs);
    sheet_workbook_close(&book);
    return shown;
}

} // namespace

TEST_F(LibreOffice, ShowsEveryCellThatWeReadAsWeDo) {
    if (run("command -v soffice").status != 0) {
        GTEST_SKIP() << "LibreOffice is not installed";
    }
    std::mt19937 random(5139); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    const auto any = [&](const Strings &choices) { return choices[random() % choices.size()]; };
    const auto section = [&] {
        return any({"", "", "", "&quot;B&quot;", "\\R", "-", "&quot;Rm &quot;", "_("}) +
               any({"0", "00", "000", "#", "#0", "0.0", "0.00", "0.#", "#.0", "#,##0", "00\\-00",
                    "General", "0%", "0E+00", "?0", "0,"}) +
               any({"", "", "", "&quot;th&quot;", "\\a", "_)"});
    };
    Strings formats;
    Strings values;
    string rows;
    for (size_t row = 1; row <= 600; row++) {
        string format = any({"", "", "", "[Red]"}) +
                        any({"", "", "", "[&lt;100]", "[=1]", "[&gt;=204]"}) + section();
        for (size_t more = random() % 3; more > 0; more--) {
            format += ";" + section();
        }
        formats.push_back(format);
        values.push_back(any({"0", "1", "7", "12", "204", "-1", "-12", "4.1", "4.25", "0.5", "1234",
                              "21345", "-0.04"}));
        const string r = std::to_string(row);
        rows += "<row r='" + r + "'><c r='A" + r + "'><v>1</v></c><c r='B" + r + "' s='" + r +
                "'><v>" + values.back() + "</v></c></row>";
    }
    writeWorkbook("a.xlsx", {{"Tab", rows}}, formats);
    sh("LC_ALL=en_US.UTF-8 soffice -env:UserInstallation=file://$PWD/profile --headless "
       "--convert-to 'csv:Text - txt - csv (StarCalc):124,,76' a.xlsx");
    std::istringstream theirs(sh("cut -d'|' -f2 a.csv | tr -s ' ' | sed 's/^ //; s/ $//'"));
    const Strings ours = readColumn("a.xlsx");
    ASSERT_EQ(ours.size(), formats.size());
    size_t compared = 0;
    for (size_t i = 0; i < ours.size(); i++) {
        string shown;
        std::getline(theirs, shown);
        if (ours[i] != "?") {
            EXPECT_EQ(std::regex_replace(ours[i], std::regex(" +"), " "), shown)
                << values[i] << " as " << formats[i];
            compared++;
        }
    }
    EXPECT_GT(compared, 200U);
}
