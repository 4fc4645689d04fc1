"""All that the calculator page does, but for showing it. It needs neither pandas nor SciPy, which the browser lacks.

`fields` describes the form. `contract` and `tables` turn a filled form into a policy, and into the code that makes it.
`results`, `chart`, `working` and `finder` answer in the nodes of `tree`, which hold only text. `session` takes the
page's requests, and `link` keeps a form in an address. `page` is the HTML as the book builds it, and `static/` holds
the scripts.
"""
