// SPDX-License-Identifier: MPL-2.0
#include "tests/support/workbook.h"

#include <sstream>

namespace support {

namespace {

const string MAIN = " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
const string KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

string relation(const string &id, const string &kind, const string &target) {
    return "<Relationship Id='" + id + "' Type='" + KINDS + "/" + kind + "' Target='" + target +
           "'/>";
}

void writeRelations(const string &path, const string &relations) {
    writeFile(
        path,
        "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>" +
            relations + "</Relationships>");
}

void writeStyles(const std::vector<string> &formats) {
    string codes;
    string styles = "<xf numFmtId='0'/>";
    for (size_t i = 0; i < formats.size(); i++) {
        const bool is_built_in =
            formats[i][0] != '0' && formats[i].find_first_not_of("0123456789") == string::npos;
        const string id = is_built_in ? formats[i] : std::to_string(164 + i);
        codes +=
            is_built_in ? "" : "<numFmt numFmtId='" + id + "' formatCode='" + formats[i] + "'/>";
        styles += "<xf numFmtId='" + id + "'/>";
    }
    writeFile("parts/xl/styles.xml", "<styleSheet" + MAIN + "><numFmts>" + codes +
                                         "</numFmts><cellStyleXfs><xf numFmtId='14'/>"
                                         "</cellStyleXfs><cellXfs>" +
                                         styles + "</cellXfs></styleSheet>");
}

} // namespace

void writeWorkbook(const string &path, const std::vector<Tab> &tabs,
                   const std::vector<string> &formats, const string &shared_strings) {
    sh("rm -rf parts " + path + "; mkdir -p parts/_rels parts/xl/_rels");
    string listed;
    string relations =
        relation("s", "styles", "styles.xml") + relation("t", "sharedStrings", "/xl/strings.xml");
    for (const Tab &tab : tabs) {
        const string id = "tab" + std::to_string(&tab - tabs.data());
        listed += "<sheet name='" + tab.name + "' state='" + tab.state + "' r:id='" + id + "'/>";
        relations += relation(id, "worksheet", id + ".xml");
        writeFile("parts/xl/" + id + ".xml", "<worksheet" + MAIN + "><sheetData>" + tab.rows +
                                                 "</sheetData>" + tab.after + "</worksheet>");
    }
    writeRelations("parts/_rels/.rels", relation("w", "officeDocument", "xl/workbook.xml"));
    writeRelations("parts/xl/_rels/workbook.xml.rels", relations);
    writeFile("parts/xl/workbook.xml", "<workbook" + MAIN + " xmlns:r='" + KINDS + "'><sheets>" +
                                           listed + "</sheets></workbook>");
    writeFile("parts/xl/strings.xml", "<sst" + MAIN + ">" + shared_strings + "</sst>");
    writeStyles(formats);
    writeFile("parts/[Content_Types].xml",
              "<Types xmlns='http://schemas.openxmlformats.org/package/2006/content-types'>"
              "<Default Extension='rels' "
              "ContentType='application/vnd.openxmlformats-package.relationships+xml'/>"
              "<Override PartName='/xl/workbook.xml' ContentType='application/"
              "vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/></Types>");
    sh("cd parts; zip -qr ../" + path + " .; rm -r ../parts");
}

string textRows(const string &csv, int first) {
    string rows;
    std::istringstream lines(csv);
    for (string line; getline(lines, line); first++) {
        rows += "<row r='" + std::to_string(first) + "'>";
        char column = 'A';
        string cell;
        bool quoted = false;
        for (const char c : line + ",") {
            if (c == ',' && !quoted) {
                rows += cell.empty() ? ""
                                     : string("<c r='") + column + std::to_string(first) +
                                           "' t='inlineStr'><is><t>" + cell + "</t></is></c>";
                cell.clear();
                column++;
            } else if (c == '"') {
                quoted = !quoted;
            } else {
                cell += c;
            }
        }
        rows += "</row>";
    }
    return rows;
}

} // namespace support
