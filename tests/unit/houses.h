// SPDX-License-Identifier: MPL-2.0
// Two houses, and headers for the rooms in them.
#pragma once

#include "tests/support/workspace.h"

namespace support {

inline const string HOUSES =
    "name,country,RD,STS,HNO\nnorth,CH,Elm,Street,1\nsouth,CH,Oak,Lane,2\n";
inline const string JACKS = "parent,switch,port,FLR,ROOM\n";
inline const string NAMED = "name,parent,switch,port,ROOM\n";

} // namespace support
