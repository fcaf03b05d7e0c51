#include "props/tree.h"
#include "support/sandbox.h"

static prop *new_tree(void **state)
{
    return prop_tree_create(((sandbox *)*state)->memory);
}

static void paths_name_nodes_by_name_and_index(void **state)
{
    const sandbox *box = *state;
    prop *root = new_tree(state), *node = prop_make(root, "a[0]//b[2]/c.d-e/");
    assert_string_equal(prop_path(box->memory, node), "/a/b[2]/c.d-e");
    assert_ptr_equal(prop_find(node, "/a/./b[2]/../b[2]/c.d-e"), node);
    assert_null(prop_find(root, "a/b"));
    assert_null(prop_find(root, "A"));
    assert_null(prop_find(NULL, "a"));
}

static void bad_paths_create_nothing(void **state)
{
    const sandbox *box = *state;
    prop *root = new_tree(state);
    static const char *const paths[] = { "a/b c", "a/1",   "a[",    "a[]",
                                         "a[-1]", "a[1]b", "/../a", "a[99999999999]" };
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_null(prop_make(root, paths[i]));
        assert_non_null(prop_path_problem(paths[i]));
    }
    text_builder deep = { .memory = box->memory };
    for (int i = 0; i <= PROP_DEPTH_LIMIT; i++)
        text_append(&deep, "a/");
    assert_null(prop_bind(root, deep.text, (src_loc){ "m.xml", 4 }, box->load.diags));
    expect_message(box, DIAG_ERROR, "m.xml", 4, "nested too deeply");
    assert_int_equal(root->children.count, 0);
}

static void binding_keeps_the_first_place_and_stops_at_the_root(void **state)
{
    prop *root = new_tree(state);
    const prop *node = prop_bind(root, "sim/x", (src_loc){ "first.xml", 2 }, NULL);
    assert_ptr_equal(prop_bind(root, "../../sim/x", (src_loc){ "second.xml", 9 }, NULL), node);
    assert_true(node->wanted);
    assert_string_equal(node->wanted_at.file, "first.xml");
}

static void many_children_keep_their_indices(void **state)
{
    const sandbox *box = *state;
    enum { FIRST = 5, COUNT = 1000 };
    prop *root = new_tree(state);
    prop_make_child(root, "item", FIRST);
    for (int i = 1; i < COUNT; i++)
        assert_int_equal(prop_append(root, "item")->index, FIRST + i);
    assert_int_equal(prop_append(root, "other")->index, 0);
    prop_make_child(root, "item", FIRST - 1);
    const prop_list items = prop_children_named(box->memory, root, "item");
    assert_int_equal(items.count, COUNT + 1);
    for (int i = 0; i <= COUNT; i++)
        assert_ptr_equal(items.items[i], prop_child(root, "item", FIRST - 1 + i));
}

static void values_read_as_any_type(void **state)
{
    static const struct {
        const char *text, *string;
        double number;
        int64_t integer;
        prop_type type;
        bool truth;
    } cases[] = {
        { "-2.5m", "-2.5m", -2.5, -2, PROP_UNTYPED, true },
        { "True", "True", 0, 0, PROP_STRING, true },
        { "TRUE", "true", 1, 1, PROP_BOOL, true },
        { "no", "false", 0, 0, PROP_BOOL, false },
        { "0.9", "0", 0, 0, PROP_INT, false },
        { "1e20", "2147483647", INT32_MAX, INT32_MAX, PROP_INT, true },
        { "0x1F", "31", 31, 31, PROP_LONG, true },
        { "9007199254740993", "9007199254740993", 0x1p53, 9007199254740993, PROP_LONG, true },
        { "0.1", "0.1", (double)0.1F, 0, PROP_FLOAT, true },
        { "1, 2 3.5", "1 2 3.5", 1, 1, PROP_VEC3, true },
    };
    prop *node = new_tree(state);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        prop_reset(node, cases[i].type, cases[i].text);
        assert_string_equal(prop_string(node), cases[i].string);
        assert_near(prop_double(node), cases[i].number, 0);
        assert_int_equal(prop_long(node), cases[i].integer);
        assert_int_equal(prop_bool(node), cases[i].truth);
    }
}

static void a_typed_node_converts_and_an_untyped_one_takes_the_type(void **state)
{
    prop *root = new_tree(state), *typed = prop_make(root, "a"), *untyped = prop_make(root, "b");
    prop_reset(typed, PROP_INT, "1");
    prop_set_double(typed, 7.9);
    assert_string_equal(prop_string(typed), "7");
    prop_set_text(untyped, "12");
    prop_set_text(untyped, prop_string(untyped) + 1);
    assert_string_equal(prop_string(untyped), "2");
    prop_set_bool(untyped, true);
    assert_int_equal(prop_type_of(untyped), PROP_BOOL);
}

static void count_call(void *user, prop *changed)
{
    (void)changed;
    ++*(int *)user;
}

static void listeners_hear_changes_until_their_owner_goes(void **state)
{
    prop *node = new_tree(state);
    arena *owner = arena_create();
    int calls = 0;
    prop_listen(owner, node, count_call, &calls);
    prop_set_double(node, 1);
    const unsigned revision = prop_revision(node);
    prop_set_text(node, "1.0");
    assert_int_equal(prop_revision(node), revision);
    arena_destroy(&owner);
    prop_set_double(node, 2);
    assert_true(prop_revision(node) > revision);
    assert_int_equal(calls, 1);
}

static void an_alias_follows_its_target_with_its_listeners(void **state)
{
    prop *root = new_tree(state), *alias = prop_make(root, "alias");
    prop *first = prop_make(root, "first"), *second = prop_make(root, "second");
    arena *owner = arena_create();
    int calls = 0;
    prop_listen(owner, alias, count_call, &calls);
    assert_true(prop_alias(alias, first));
    assert_false(prop_alias(first, alias));
    prop_set_double(alias, 3);
    assert_near(prop_double(first), 3, 0);

    const unsigned revision = prop_revision(alias);
    assert_true(prop_alias(alias, second));
    assert_true(prop_revision(alias) > revision);
    calls = 0;
    prop_set_double(first, 4);
    assert_int_equal(calls, 0);
    prop_set_double(second, 5);
    assert_int_equal(calls, 1);
    arena_destroy(&owner);
}

static void a_chain_of_aliases_is_bounded_from_either_end(void **state)
{
    prop *root = new_tree(state);
    int forward = 0, backward = 0;
    while (prop_alias(prop_make_child(root, "a", forward), prop_make_child(root, "a", forward + 1)))
        forward++;
    while (
        prop_alias(prop_make_child(root, "b", backward + 1), prop_make_child(root, "b", backward)))
        backward++;
    assert_int_equal(forward, 32);
    assert_int_equal(backward, 32);
}

static void a_merge_outlives_its_source(void **state)
{
    arena *memory = arena_create();
    prop *target = new_tree(state), *source = prop_tree_create(memory);
    prop_set_double(prop_make(target, "kept"), 1);
    prop_set_double(prop_make(target, "group/dropped"), 2);
    prop_set_text(prop_make(source, "text"), "hello");
    prop_alias(prop_make(source, "alias"), prop_find(source, "text"));
    prop_make(source, "group")->at = (src_loc){ arena_string(memory, "source.xml"), 3 };
    prop_merge(target, source, PROP_MERGE_LEAF_REPLACES);
    arena_destroy(&memory);
    assert_near(prop_get_double(target, "kept", 0), 1, 0);
    assert_null(prop_find(target, "group/dropped"));
    assert_string_equal(prop_get_string(target, "alias", ""), "hello");
    assert_string_equal(prop_find(target, "group")->at.file, "source.xml");
}

static void a_merge_can_assign_or_stay_live(void **state)
{
    prop *source = new_tree(state), *assigned = new_tree(state), *live = new_tree(state);
    prop_set_double(prop_make(source, "x"), 2.5);
    prop_reset(prop_make(assigned, "x"), PROP_INT, "0");
    prop_merge(assigned, source, PROP_MERGE_ASSIGN);
    prop_merge(live, source, PROP_MERGE_LIVE);
    prop_set_double(prop_find(source, "x"), 9);
    assert_near(prop_get_double(assigned, "x", 0), 2, 0);
    assert_near(prop_get_double(live, "x", 0), 9, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SANDBOX_TEST(paths_name_nodes_by_name_and_index),
        SANDBOX_TEST(bad_paths_create_nothing),
        SANDBOX_TEST(binding_keeps_the_first_place_and_stops_at_the_root),
        SANDBOX_TEST(many_children_keep_their_indices),
        SANDBOX_TEST(values_read_as_any_type),
        SANDBOX_TEST(a_typed_node_converts_and_an_untyped_one_takes_the_type),
        SANDBOX_TEST(listeners_hear_changes_until_their_owner_goes),
        SANDBOX_TEST(an_alias_follows_its_target_with_its_listeners),
        SANDBOX_TEST(a_chain_of_aliases_is_bounded_from_either_end),
        SANDBOX_TEST(a_merge_outlives_its_source),
        SANDBOX_TEST(a_merge_can_assign_or_stay_live),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
