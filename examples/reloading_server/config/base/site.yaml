greeting: Welcome aboard
maxVisitors: 100
