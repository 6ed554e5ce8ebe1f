"""Requests that wait for a run: tests/browser/test_busy.py has what the visitor sees of them."""

from streamlit.proto.ClientState_pb2 import ClientState

from milkflow_ui.app._inbox import Inbox


def click(button, page="system", **more):
    widgets = {"widgets": [{"id": button, "trigger_value": True}]}
    return ClientState(page_script_hash=page, widget_states=widgets, **more)


def clicks_taken(inbox):
    requests = iter(lambda: inbox.take_next("system", ""), None)
    return [request.widget_states.widgets[0].id for request in requests]


def test_requests_come_out_one_by_one_and_in_order():
    inbox = Inbox()
    for button in "aab":
        inbox.hold(click(button), "system")
    assert clicks_taken(inbox) == ["a", "a", "b"]


def test_a_flood_is_bounded_and_keeps_the_newest_values():
    inbox = Inbox()
    for number in range(1000):
        inbox.hold(click(str(number)), "system")
    assert clicks_taken(inbox) == [*map(str, range(99)), "999"]


def test_a_click_follows_the_visitor_to_the_page_and_address_that_they_now_have():
    inbox = Inbox()
    stale = {"query_string": "d=old", "fragment_id": "stage", "cached_message_hashes": ["gone"]}
    inbox.hold(click("a", **stale), "system")
    assert inbox.take_next("sizing", "d=new") == click("a", "sizing", query_string="d=new")


def test_a_move_to_a_page_stands_even_if_it_is_the_one_on_the_screen():
    inbox, back = Inbox(), ClientState(page_script_hash="system", query_string="lesson=2")
    inbox.hold(back, "system")
    assert inbox.take_next("sizing", "d=new") == back
