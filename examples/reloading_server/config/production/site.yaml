greeting: Welcome to the harbour
