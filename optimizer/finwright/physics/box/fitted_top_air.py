CONSTANTS = {"level_share": 0.08, "upright_share": 0.22, "contents_share": 0.35}
