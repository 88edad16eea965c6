# What the harbour office publishes.
version: 1.10

# Deepest first.
berths:
  - name: North quay
    depth: 12.0 # dredged in spring
    cranes: [blue, red]

  # Closed on Sundays.
  - name: Fish dock
    depth: 4.5

paths:
  /berths/{name}:
    get:
      responses:
        404: { description: No such berth }
        200: { description: The berth }
