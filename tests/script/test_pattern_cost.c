/* The rehearsal bounds Lua's work only if it takes the same path, so the two must agree. */
#include "script/pattern_cost.h"
#include "support/sandbox.h"

#include <lauxlib.h>
#include <lualib.h>

static size_t pick(uint64_t *seed, size_t count)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*seed >> 33) % count;
}

static const char *shuffle(text_builder *text, uint64_t *seed, const char *const *pieces,
                           size_t piece_count, size_t longest)
{
    text_clear(text);
    for (size_t length = pick(seed, longest + 1); length; length--)
        text_append(text, pieces[pick(seed, piece_count)]);
    return text_of(text);
}

static void the_rehearsal_finds_as_many_matches_as_lua(void **state)
{
    static const char *const letters[] = { "a", "a", "b", "B", "1", " ", "(", ")", "]", "-", "^" };
    static const char *const items[] = { "a",    "b",    ".",     "%a",    "%D",     "%u",
                                         "%(",   "*",    "+",     "-",     "?",      "(",
                                         ")",    "(.)",  "()",    "%1",    "^",      "$",
                                         "%b()", "%baa", "%f[a]", "[a-b]", "[^a]",   "[]]",
                                         "[",    "]",    "%",     "[%d-]", "%f[%W]", "(a*)" };
    const sandbox *box = *state;
    text_builder subject = { .memory = box->memory }, pattern = { .memory = box->memory };
    lua_State *lua = luaL_newstate();
    luaL_requiref(lua, LUA_STRLIBNAME, luaopen_string, false);
    uint64_t seed = 1;
    size_t matches = 0;
    for (int trial = 0; trial < 50000; trial++, lua_settop(lua, 1)) {
        pattern_search search = { .most_matches = SIZE_MAX, .caret_anchors = true };
        search.subject = shuffle(&subject, &seed, letters, COUNT_OF(letters), 12);
        search.pattern = shuffle(&pattern, &seed, items, COUNT_OF(items), 5);
        search.subject_size = subject.length;
        search.pattern_size = pattern.length;
        const pattern_cost cost = pattern_rehearse(&search, SIZE_MAX);

        lua_getfield(lua, 1, "gsub");
        lua_pushstring(lua, search.subject);
        lua_pushstring(lua, search.pattern);
        lua_pushliteral(lua, "");
        if (lua_pcall(lua, 3, 2, 0) != LUA_OK)
            continue;
        if ((size_t)lua_tointeger(lua, -1) != cost.matches)
            fail_msg("'%s' in '%s': %zu matches", search.pattern, search.subject, cost.matches);
        matches += cost.matches;
    }
    lua_close(lua);
    assert_true(matches > 10000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(the_rehearsal_finds_as_many_matches_as_lua),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
