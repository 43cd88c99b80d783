"""Policies and pilots written in Python. The package `skyglean` has these names too."""

from .._core import Radio, serve_models
from .checks import UNLIMITED
from .contact import Contact, Grant, HeldMessage, Opening, Sensed
from .definition import register
from .gateway import Assembly, Gateway, Member, ReplyChannel, Uplink
from .parameters import (
    Choice,
    File,
    Flag,
    Integer,
    Integers,
    Number,
    Numbers,
    ParameterError,
    Point,
    Points,
    Redundancy,
    Rows,
    Text,
)
from .payloads import Payload, combination, plain, random_combination
from .pilot import Battery, Pilot, SiteRecord, Survey, UavState
from .policy import Policy, Traits
from .schedule import Schedule
from .stage import Position, Site, Stage
from .stream import Random

__all__ = [
    "Assembly",
    "Battery",
    "Choice",
    "Contact",
    "File",
    "Flag",
    "Gateway",
    "Grant",
    "HeldMessage",
    "Integer",
    "Integers",
    "Member",
    "Number",
    "Numbers",
    "Opening",
    "ParameterError",
    "Payload",
    "Pilot",
    "Point",
    "Points",
    "Policy",
    "Position",
    "Radio",
    "Random",
    "Redundancy",
    "ReplyChannel",
    "Rows",
    "Schedule",
    "Sensed",
    "Site",
    "SiteRecord",
    "Stage",
    "Survey",
    "Text",
    "Traits",
    "UNLIMITED",
    "UavState",
    "Uplink",
    "combination",
    "plain",
    "random_combination",
    "register",
]

serve_models()
