"""Views that know nothing of stowage: pages, menus, dialogs and prompts."""
