"""Why a sentence fails, what would repair it, and where it is ambiguous."""
