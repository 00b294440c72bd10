"""The frame around the workspaces: menus, navigation, the welcome page, opening and saving."""
