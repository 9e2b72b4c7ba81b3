beans:
  today: { class: ./clock.ts, factory-method: today }
  till: { class: ./aspects.ts#Till }
  shouting: { class: ./aspects.ts#Shouting }
  pool: { class: two-faced#Pool }
  queue: { class: modules-only#Queue }
  menu: { util:list: { values: ['${drink}', '#{1 + 1}'] } }
