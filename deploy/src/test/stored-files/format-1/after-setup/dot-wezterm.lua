require('wezterm').on('bell', function() require('wezterm').background_child_process {'belfry-ring', '--class', 'wezterm'} end)
return {}
