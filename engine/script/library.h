/* The part of Lua's standard library that a script gets. */
#pragma once

#include "script/vm.h"

void library_open(lua_State *lua);

/* Replaces the global pairs() and next() with ones whose order is the same on every run. */
void ordered_pairs_open(lua_State *lua);
