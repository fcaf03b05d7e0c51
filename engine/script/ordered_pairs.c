/* Lua's own order follows addresses and a hash seed, which differ from run to run. Ours is numbers,
 * then strings, then booleans, each rising, then objects by age. */
#include "script/library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef enum key_kind { KEY_NUMBER, KEY_STRING, KEY_BOOLEAN, KEY_OBJECT, KEY_OTHER } key_kind;

typedef struct table_key {
    key_kind kind;
    double number;
    lua_Integer rank; /* decides what `number` and `text` leave open */
    const char *text;
    size_t length;
    lua_Integer place; /* in the unsorted list */
} table_key;

static table_key key_at(lua_State *lua, int index)
{
    table_key key = { .kind = KEY_OBJECT, .text = "" };
    const int type = lua_type(lua, index);
    if (type == LUA_TNUMBER) {
        key.kind = KEY_NUMBER;
        key.number = lua_tonumber(lua, index);
        key.rank = lua_tointeger(lua, index);
    } else if (type == LUA_TSTRING) {
        key.kind = KEY_STRING;
        key.text = lua_tolstring(lua, index, &key.length);
        key.rank = (lua_Integer)key.length;
    } else if (type == LUA_TBOOLEAN) {
        key.kind = KEY_BOOLEAN;
        key.rank = lua_toboolean(lua, index);
    } else if (type == LUA_TTABLE || (type == LUA_TFUNCTION && !lua_iscfunction(lua, index))) {
        key.rank = (lua_Integer)vm_serial(lua, index);
    } else if (type == LUA_TUSERDATA) { /* a light, which is as old as the table that it carries */
        lua_getiuservalue(lua, index, 1);
        key.rank = (lua_Integer)vm_serial(lua, -1);
        lua_pop(lua, 1);
    } else {
        key.kind = KEY_OTHER;
        key.rank = (lua_Integer)(intptr_t)lua_topointer(lua, index);
    }
    return key;
}

static int compare_keys(const void *left, const void *right)
{
    const table_key *a = left, *b = right;
    if (a->kind != b->kind)
        return a->kind < b->kind ? -1 : 1;
    if (a->number != b->number)
        return a->number < b->number ? -1 : 1;
    const int order = memcmp(a->text, b->text, a->length < b->length ? a->length : b->length);
    return order ? order : (a->rank > b->rank) - (a->rank < b->rank);
}

static double comparison_cost(const table_key *key)
{
    return 1 + (double)key->length / 64;
}

/* With no state to keep between calls, each must look at every key. */
static int ordered_next(lua_State *lua)
{
    enum { TABLE = 1, AFTER, BEST };
    luaL_checktype(lua, TABLE, LUA_TTABLE);
    lua_settop(lua, AFTER);
    lua_pushnil(lua);
    const table_key after = key_at(lua, AFTER);
    table_key best = after;
    for (lua_pushnil(lua); lua_next(lua, TABLE);) {
        lua_pop(lua, 1);
        const table_key key = key_at(lua, -1);
        vm_charge(lua, comparison_cost(&key));
        if ((lua_isnil(lua, AFTER) || compare_keys(&key, &after) > 0) &&
            (lua_isnil(lua, BEST) || compare_keys(&key, &best) < 0)) {
            best = key;
            lua_copy(lua, -1, BEST);
        }
    }
    if (lua_isnil(lua, BEST))
        return 1;
    lua_pushvalue(lua, BEST);
    lua_rawget(lua, TABLE);
    return 2;
}

enum { WALKED_TABLE = 1, KEY_LIST, SORTED_KEYS, POSITION, WALK_UPVALUES = POSITION };

static int next_pair(lua_State *lua)
{
    const table_key *sorted = lua_touserdata(lua, lua_upvalueindex(SORTED_KEYS));
    const lua_Integer count = (lua_Integer)lua_rawlen(lua, lua_upvalueindex(KEY_LIST));
    lua_Integer position = lua_tointeger(lua, lua_upvalueindex(POSITION));
    bool found = false;
    while (!found && position < count) { /* past the keys that the loop has removed */
        lua_settop(lua, 0);
        lua_rawgeti(lua, lua_upvalueindex(KEY_LIST), sorted[position++].place);
        lua_pushvalue(lua, -1);
        found = lua_rawget(lua, lua_upvalueindex(WALKED_TABLE)) != LUA_TNIL;
    }
    lua_pushinteger(lua, position);
    lua_replace(lua, lua_upvalueindex(POSITION));
    if (!found)
        lua_pushnil(lua);
    return found ? 2 : 1;
}

static int ordered_pairs(lua_State *lua)
{
    luaL_checkany(lua, 1);
    if (luaL_getmetafield(lua, 1, "__pairs") != LUA_TNIL) {
        lua_pushvalue(lua, 1);
        lua_call(lua, 1, 3);
        return 3;
    }
    luaL_checktype(lua, WALKED_TABLE, LUA_TTABLE);
    lua_settop(lua, WALKED_TABLE);
    lua_newtable(lua);
    lua_Integer count = 0;
    for (lua_pushnil(lua); lua_next(lua, WALKED_TABLE);) {
        lua_copy(lua, -2, -1);
        lua_rawseti(lua, KEY_LIST, ++count);
    }

    table_key *sorted = lua_newuserdatauv(lua, (size_t)count * sizeof *sorted, 0);
    for (lua_Integer i = 0; i < count; i++) {
        lua_rawgeti(lua, KEY_LIST, i + 1);
        sorted[i] = key_at(lua, -1);
        sorted[i].place = i + 1;
        lua_pop(lua, 1);
        vm_charge(lua, comparison_cost(&sorted[i]) * log2((double)count));
    }
    qsort(sorted, (size_t)count, sizeof *sorted, compare_keys);
    lua_pushinteger(lua, 0);
    lua_pushcclosure(lua, next_pair, WALK_UPVALUES);
    return 1;
}

void ordered_pairs_open(lua_State *lua)
{
    lua_register(lua, "next", ordered_next);
    lua_register(lua, "pairs", ordered_pairs);
}
