// SPDX-License-Identifier: MPL-2.0
// Workbooks built part by part from ECMA-376, so that they share no code with the product.
#pragma once

#include "tests/support/process.h"

#include <vector>

namespace support {

struct Tab {
    string name;
    string rows;       // The content of sheetData,
    string after = {}; // and what follows it.
    string state = "visible";
};

// A cell's style is the position of its format in `formats`, from 1. One that is a number is built
// in.
void writeWorkbook(const string &path, const std::vector<Tab> &tabs,
                   const std::vector<string> &formats = {}, const string &shared_strings = "");

// The rows of a CSV file as inline strings, from line `first` on. Quotes only guard commas.
string textRows(const string &csv, int first = 1);

} // namespace support
