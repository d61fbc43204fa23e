// SPDX-License-Identifier: MPL-2.0
// Where libxml2 gets no memory, it may leave out an attribute or a text and report nothing.
#pragma once

#include "base/findings.h"

// Makes that an error. Call it before any use of libxml2; `findings` must last.
void cli_xml_report_memory(base_findings *findings);
