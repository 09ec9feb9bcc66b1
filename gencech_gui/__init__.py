"""The GenCech window. Its only public interface is the `gencech-gui` command."""
