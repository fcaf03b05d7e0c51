/* Whatever reaches outside the state is left out. Whatever can loop for long in C, where no hook
 * runs, gets a guard that charges for the work beforehand. */
#include "script/library.h"

#include "base/text.h"
#include "script/pattern_cost.h"

#include <lualib.h>

enum { PRINT_COST = 10000 };

/* Ends a guard: calls the function that it replaces, in the guard's own frame, so that errors name
 * the right function and line. */
static int proceed(lua_State *lua)
{
    return lua_tocfunction(lua, lua_upvalueindex(1))(lua);
}

/* Strings ----------------------------------------------------------------------------------- */

static size_t start_offset(lua_Integer position, size_t size)
{
    if (position > 0)
        return (size_t)position - 1;
    return position == 0 || position < -(lua_Integer)size ? 0 : size + (size_t)position;
}

static pattern_search search_from(lua_State *lua, lua_Integer position)
{
    pattern_search search = { .most_matches = 1, .caret_anchors = true };
    search.subject = luaL_checklstring(lua, 1, &search.subject_size);
    search.pattern = luaL_checklstring(lua, 2, &search.pattern_size);
    search.start = start_offset(position, search.subject_size);
    return search;
}

static int run_search(lua_State *lua, const pattern_search *search, size_t cost_of_match)
{
    const pattern_cost cost = pattern_rehearse(search, VM_INSTRUCTION_LIMIT);
    vm_charge(lua, (double)cost.steps + (double)cost.matches * (double)cost_of_match);
    return proceed(lua);
}

static int guard_match(lua_State *lua)
{
    const pattern_search search = search_from(lua, luaL_optinteger(lua, 3, 1));
    return run_search(lua, &search, 0);
}

static bool has_magic(const pattern_search *search)
{
    for (size_t i = 0; i < search->pattern_size; i++)
        if (search->pattern[i] && strchr("^$*+?.([%-", search->pattern[i]))
            return true;
    return false;
}

static int guard_find(lua_State *lua)
{
    const pattern_search search = search_from(lua, luaL_optinteger(lua, 3, 1));
    vm_charge(lua, (double)search.pattern_size);
    if (!lua_toboolean(lua, 4) && has_magic(&search))
        return run_search(lua, &search, 0);
    for (size_t at = search.start; at + search.pattern_size <= search.subject_size; at++) {
        size_t same = 0;
        while (same < search.pattern_size && search.subject[at + same] == search.pattern[same])
            same++;
        vm_charge(lua, 1 + (double)same);
        if (same == search.pattern_size)
            break;
    }
    return proceed(lua);
}

static int guard_gmatch(lua_State *lua)
{
    pattern_search search = search_from(lua, luaL_optinteger(lua, 3, 1));
    search.most_matches = SIZE_MAX;
    search.caret_anchors = false;
    return run_search(lua, &search, 0);
}

static int guard_gsub(lua_State *lua)
{
    pattern_search search = search_from(lua, 1);
    const lua_Integer most = luaL_optinteger(lua, 4, LUA_MAXINTEGER);
    search.most_matches = most > 0 ? (size_t)most : 0;
    return run_search(lua, &search, lua_type(lua, 3) == LUA_TSTRING ? lua_rawlen(lua, 3) : 1);
}

static int guard_rep(lua_State *lua)
{
    vm_charge(lua, (double)luaL_checkinteger(lua, 2) / 4);
    return proceed(lua);
}

/* Tables ------------------------------------------------------------------------------------ */

static double length_of_list(lua_State *lua)
{
    luaL_checktype(lua, 1, LUA_TTABLE);
    /* It could give one answer to us and another to the function. */
    if (luaL_getmetafield(lua, 1, "__len") != LUA_TNIL)
        luaL_argerror(lua, 1, "a table with __len cannot be used here");
    return (double)lua_rawlen(lua, 1);
}

static int guard_insert(lua_State *lua)
{
    if (lua_gettop(lua) > 2)
        vm_charge(lua, length_of_list(lua) - (double)luaL_checkinteger(lua, 2));
    return proceed(lua);
}

static int guard_remove(lua_State *lua)
{
    if (!lua_isnoneornil(lua, 2))
        vm_charge(lua, length_of_list(lua) - (double)luaL_checkinteger(lua, 2));
    else
        length_of_list(lua);
    return proceed(lua);
}

static int guard_move(lua_State *lua)
{
    const lua_Integer first = luaL_checkinteger(lua, 2), last = luaL_checkinteger(lua, 3);
    if (last > first)
        vm_charge(lua, (double)((lua_Unsigned)last - (lua_Unsigned)first));
    return proceed(lua);
}

static int less_than(lua_State *lua)
{
    lua_pushboolean(lua, lua_compare(lua, 1, 2, LUA_OPLT));
    return 1;
}

/* With a function to call, each comparison passes the hook. */
static int guard_sort(lua_State *lua)
{
    if (lua_isnoneornil(lua, 2)) {
        lua_settop(lua, 1);
        lua_pushcfunction(lua, less_than);
    }
    return proceed(lua);
}

/* The collector runs finalizers with hooks off, and can take quadratic time over weak tables. */
static int guard_setmetatable(lua_State *lua)
{
    static const char *const refused[] = { "__gc", "__mode" };
    for (size_t i = 0; i < COUNT_OF(refused) && lua_istable(lua, 2); i++) {
        lua_pushstring(lua, refused[i]);
        if (lua_rawget(lua, 2) != LUA_TNIL)
            luaL_error(lua, "%s is not available to scripts", refused[i]);
        lua_pop(lua, 1);
    }
    return proceed(lua);
}

/* The rest ---------------------------------------------------------------------------------- */

static int print(lua_State *lua)
{
    vm_charge(lua, PRINT_COST);
    const int count = lua_gettop(lua);
    luaL_Buffer line;
    luaL_buffinit(lua, &line);
    for (int i = 1; i <= count; i++) {
        luaL_addstring(&line, i > 1 ? "\t" : "");
        luaL_tolstring(lua, i, NULL);
        luaL_addvalue(&line);
    }
    luaL_pushresult(&line);
    vm_note(lua, lua_tostring(lua, -1));
    return 0;
}

/* Given no seed, Lua would take one from the clock. */
static int guard_randomseed(lua_State *lua)
{
    if (lua_isnone(lua, 1))
        lua_pushinteger(lua, 0);
    lua_pushvalue(lua,
                  lua_upvalueindex(1)); /* it has an upvalue of its own, so needs a real call */
    lua_insert(lua, 1);
    lua_call(lua, lua_gettop(lua) - 1, LUA_MULTRET);
    return lua_gettop(lua);
}

static const luaL_Reg libraries[] = {
    { LUA_GNAME, luaopen_base },       { LUA_COLIBNAME, luaopen_coroutine },
    { LUA_MATHLIBNAME, luaopen_math }, { LUA_STRLIBNAME, luaopen_string },
    { LUA_TABLIBNAME, luaopen_table }, { LUA_UTF8LIBNAME, luaopen_utf8 },
};

static const struct replacement {
    const char *library, *name;
    lua_CFunction function; /* NULL removes it */
} replacements[] = {
    { LUA_GNAME, "collectgarbage", NULL },
    { LUA_GNAME, "dofile", NULL },
    { LUA_GNAME, "load", NULL },
    { LUA_GNAME, "loadfile", NULL },
    { LUA_GNAME, "warn", NULL },
    { LUA_GNAME, "print", print },
    { LUA_GNAME, "setmetatable", guard_setmetatable },
    { LUA_MATHLIBNAME, "randomseed", guard_randomseed },
    { LUA_STRLIBNAME, "dump", NULL },
    { LUA_STRLIBNAME, "find", guard_find },
    { LUA_STRLIBNAME, "gmatch", guard_gmatch },
    { LUA_STRLIBNAME, "gsub", guard_gsub },
    { LUA_STRLIBNAME, "match", guard_match },
    { LUA_STRLIBNAME, "rep", guard_rep },
    { LUA_TABLIBNAME, "insert", guard_insert },
    { LUA_TABLIBNAME, "move", guard_move },
    { LUA_TABLIBNAME, "remove", guard_remove },
    { LUA_TABLIBNAME, "sort", guard_sort },
};

void library_open(lua_State *lua)
{
    const int top = lua_gettop(lua);
    for (size_t i = 0; i < COUNT_OF(libraries); i++) {
        luaL_requiref(lua, libraries[i].name, libraries[i].func, true);
        lua_settop(lua, top);
    }
    for (size_t i = 0; i < COUNT_OF(replacements); i++) {
        const struct replacement *change = &replacements[i];
        lua_getglobal(lua, change->library);
        lua_getfield(lua, -1, change->name);
        if (change->function)
            lua_pushcclosure(lua, change->function, 1);
        else
            lua_pushnil(lua);
        lua_setfield(lua, top + 1, change->name);
        lua_settop(lua, top);
    }
    ordered_pairs_open(lua);

    lua_getglobal(lua, LUA_MATHLIBNAME);
    lua_getfield(lua, -1, "randomseed");
    lua_call(lua, 0, 0);
    lua_settop(lua, top);
}
