"""The `gencech` command."""

from typing import TYPE_CHECKING

from gencech._lazy import offer_lazily

if TYPE_CHECKING:
    from gencech._cli.options import add_figure_options, figure_options
    from gencech._cli.collector import collect_seldom
    from gencech._cli.commands import COMMANDS, run_command
    from gencech._cli.options import (
        add_field_options,
        add_input_options,
        add_purpose_option,
        length,
        load_input,
        print_warnings,
    )
    from gencech._cli.options import reading_of
    from gencech._cli.parser import new_parser, refuse
else:
    __getattr__ = offer_lazily(__name__)
