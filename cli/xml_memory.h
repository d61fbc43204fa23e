// SPDX-License-Identifier: MPL-2.0
// Where libxml2 gets no memory, it may crash, or leave out an attribute and report nothing.
#pragma once

#include "base/findings.h"

// Makes that an error that ends the program. Call it before any use of libxml2; `findings` must
// last.
void cli_xml_report_memory(base_findings *findings);
